import type { Assumption, Basis, Json, Unit, Warning } from "@clo-ratings/deal";
import { FIGURES } from "./figures.js";
import type { Options } from "./options.js";

type Key = keyof typeof FIGURES;
type Value<K extends Key> = (typeof FIGURES)[K]["value"];

/** The options whose entries can be replaced one at a time. */
type PartsKey = { [K in Key]: Value<K> extends number | readonly unknown[] ? never : K }[Key];

/**
 * What one rating rests on, written down as each step takes its figures. A figure that no step takes is not listed,
 * so a stand-in that does not bear on the rating does not make it indicative.
 */
export class Workings {
  readonly assumptions: Assumption[] = [];
  readonly warnings: Warning[] = [];

  constructor(readonly options: Options) {}

  state<V extends Json>(name: string, value: V, unit: Unit, basis: Basis, source: string): V {
    this.assumptions.push({ name, value, unit, basis, source });
    return value;
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  /** Says so if any of these options is set, when another has made them idle. */
  warnIfSet(keys: readonly (keyof Options)[], because: string): void {
    const idle = keys.filter((key) => this.options[key] !== undefined);
    if (idle.length > 0) this.warn("unused-option", `No use is made of ${idle.join(", ")}, since ${because}.`);
  }

  /** The user's figure or else ours, taken whole. */
  take<K extends Key>(key: K, name: string, unit: Unit): Value<K> {
    const given = this.options[key] as Value<K> | undefined;
    return this.stateFigure(key, name, unit, given ?? FIGURES[key].value, given !== undefined);
  }

  /** One entry of an option, such as the factor of one manager score. */
  takePart<K extends PartsKey>(key: K, part: keyof Value<K> & string, name: string, unit: Unit, otherwise = 0): number {
    const entry = (parts: object = {}): number | undefined => (parts as Partial<Record<string, number>>)[part];
    const given = entry(this.options[key]);
    return this.stateFigure(
      key,
      name,
      unit,
      given ?? entry(FIGURES[key].value) ?? otherwise,
      given !== undefined,
      part,
    );
  }

  private stateFigure<V>(key: Key, name: string, unit: Unit, value: V, given: boolean, part?: string): V {
    const option = part ? `${key}.${part}` : key;
    const { basis, source } = FIGURES[key];
    if (given) this.state(name, value as Json, unit, "user", `Option ${option}`);
    else this.state(name, value as Json, unit, basis, `${source} (option ${option})`);
    return value;
  }
}

/** The first few names, for a message. */
export function someOf(names: readonly string[]): string {
  const shown = names.slice(0, 5).join(", ");
  return names.length > 5 ? `${shown} and ${names.length - 5} more` : shown;
}
