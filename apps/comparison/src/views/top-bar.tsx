import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ASSET_CLASSES } from "../format.js";
import icon from "../icon.svg";
import type { Desk } from "../state/use-source.js";
import { FileButton } from "./file-button.js";

const { corporate, ...others } = ASSET_CLASSES;
const EXAMPLES = { corporate, seasoned: "Seasoned", ...others };

/** Storage may be switched off, and then the choice lasts until the page is closed. */
function stored(theme?: string): string | null {
  try {
    if (theme) localStorage.setItem("clo-theme", theme);
    return localStorage.getItem("clo-theme");
  } catch {
    return null;
  }
}

function ThemeButton(): VNode {
  const [theme, setTheme] = useState(stored);
  useEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
  const flip = (): void => {
    const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    stored(isDark ? "light" : "dark");
    setTheme(isDark ? "light" : "dark");
  };
  return (
    <button type="button" aria-label="Switch between light and dark" title="Light or dark" onClick={flip}>
      ◐
    </button>
  );
}

interface Drop {
  readonly onFiles: Desk["openFiles"];
  /** What to drop, in words. */
  readonly what: string;
}

/** Takes files that are dropped anywhere on the page. */
function DropTarget({ onFiles, what }: Drop): VNode | null {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const hear = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") onFiles([...event.dataTransfer.files]);
    };
    const kinds = ["dragover", "dragleave", "drop"] as const;
    for (const kind of kinds) addEventListener(kind, hear);
    return () => {
      for (const kind of kinds) removeEventListener(kind, hear);
    };
  }, [onFiles]);
  return over ? <div class="drop">Drop {what}. Files stay on this machine.</div> : null;
}

interface Props {
  readonly desk: Desk;
  readonly writing: boolean;
  readonly onReport?: () => void;
  /** Takes dropped files in place of the desk. */
  readonly drop?: Drop;
}

export function TopBar({ desk, writing, onReport, drop }: Props): VNode {
  const { source, opened, reading } = desk;
  return (
    <header class="top">
      <span class="brand">
        <img src={icon} alt="" width="16" height="16" /> clo-ratings
      </span>
      <fieldset class="segments" aria-label="Examples">
        <span>Examples</span>
        {Object.entries(EXAMPLES).map(([kind, name]) => (
          <button type="button" aria-pressed={source?.example?.kind === kind} onClick={() => desk.openExample(kind)}>
            {name}
          </button>
        ))}
      </fieldset>
      <span class="assurance">Runs in this browser. Your files go nowhere else.</span>
      <FileButton onFiles={desk.openFiles}> Open deal or tape…</FileButton>
      <button type="button" disabled={!opened || reading} onClick={desk.save}>
        Download deal
      </button>
      <button
        type="button"
        class="primary"
        disabled={!onReport || writing}
        title={onReport ? undefined : "It needs an answer from every methodology"}
        onClick={onReport}
      >
        {writing ? "Writing…" : "Committee report"}
      </button>
      <ThemeButton />
      <DropTarget {...(drop ?? { onFiles: desk.openFiles, what: "a deal file, a tape, or both" })} />
    </header>
  );
}
