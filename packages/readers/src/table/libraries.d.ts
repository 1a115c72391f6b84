// The parts that we use. saxen ships no types, and those published for papaparse bring in Node's and the DOM's.
declare module "papaparse" {
  interface Step {
    data: string[];
    errors: { code: string }[];
    meta: { cursor: number };
  }
  interface Config {
    delimiter: string;
    newline: string;
    fastMode: boolean;
    step(result: Step, parser: { abort(): void }): void;
  }
  const Papa: { parse(text: string, config: Config): void };
  export default Papa;
}

declare module "saxen" {
  type Decode = (text: string) => string;
  export class Parser {
    on(event: "openTag", handler: (name: string, attributes: () => Record<string, string>) => void): void;
    on(event: "closeTag" | "cdata", handler: (value: string) => void): void;
    on(event: "text", handler: (text: string, decode: Decode) => void): void;
    on(event: "error", handler: () => void): void;
    write(xml: string): void;
    end(): void;
  }
  export const decode: Decode;
}
