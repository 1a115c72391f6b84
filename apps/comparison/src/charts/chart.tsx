// Draws a Plot: live in the page, or once into the report's own document.
import { type PlotOptions, plot } from "@observablehq/plot";
import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

/** Given by the report, which has no browser to draw in. */
export const Paper = createContext<Document | undefined>(undefined);

export interface Canvas {
  readonly width: number;
  /** Whether a pointer can ask for a tip. */
  readonly tip: boolean;
}

interface Props {
  readonly title: string;
  readonly note?: ComponentChildren;
  /** It is drawn again only when this changes. */
  readonly data: unknown;
  readonly draw: (canvas: Canvas) => PlotOptions;
  readonly printWidth?: number;
  readonly children?: ComponentChildren;
}

function drawn({ title, draw }: Pick<Props, "title" | "draw">, canvas: Canvas, document?: Document): Element {
  const svg = plot({ className: "plot", ariaLabel: title, width: canvas.width, document, ...draw(canvas) });
  // The page's policy forbids inline style sheets, so shared.css has Plot's rules.
  svg.querySelector("style")?.remove();
  svg.setAttribute("role", "img");
  return svg;
}

/** A what-if's ratings arrive one by one, and drawing after each would take a core from the rest. */
const SETTLE_MS = 150;

function Live(props: Props): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = holder.current as HTMLDivElement;
    setWidth(element.clientWidth);
    const observer = new ResizeObserver(() => requestAnimationFrame(() => setWidth(element.clientWidth)));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (width === 0) return;
    const draw = (): void => holder.current?.replaceChildren(drawn(props, { width, tip: true }));
    if (!holder.current?.firstChild) return draw();
    const timer = setTimeout(draw, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [width, props.data, props.title]);
  return <div ref={holder} />;
}

export function Chart(props: Props): VNode {
  const paper = useContext(Paper);
  const { title, note, children, printWidth = 440 } = props;
  // A serialised DOM, in which the users' text is text nodes.
  const markup = paper && drawn(props, { width: printWidth, tip: false }, paper).outerHTML;
  return (
    <figure class="chart">
      <figcaption>{title}</figcaption>
      {children && <div class="legend">{children}</div>}
      {markup ? <div dangerouslySetInnerHTML={{ __html: markup }} /> : <Live {...props} />}
      {note && <p class="note">{note}</p>}
    </figure>
  );
}

/** An entry of a chart's legend. */
export function Key({ mark, tone, children }: { mark: string; tone: string; children: ComponentChildren }): VNode {
  return (
    <span>
      <i class={tone} aria-hidden="true">
        {mark}
      </i>{" "}
      {children}
    </span>
  );
}

export const INK = {
  accent: "var(--accent)",
  soft: "var(--accent-soft)",
  text: "var(--text)",
  muted: "var(--muted)",
  bad: "var(--bad)",
  paper: "var(--panel)",
} as const;

/** From the strongest tone for the most senior class to the faintest. */
export const shadeAt = (at: number, count: number): string =>
  `color-mix(in oklab, var(--senior), var(--junior) ${Math.round((100 * at) / Math.max(1, count - 1))}%)`;
