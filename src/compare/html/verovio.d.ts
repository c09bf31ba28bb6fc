declare module "verovio/wasm" {
  export default function createModule(settings?: {
    print(line: string): void;
    printErr(line: string): void;
  }): Promise<object>;
}

declare module "verovio/esm" {
  export const LOG_OFF: number;
  export function enableLog(level: number, module: object): void;
  export class VerovioToolkit {
    constructor(module: object);
    setOptions(options: object): void;
    loadData(data: string): number;
    renderToSVG(page: number): string;
  }
}
