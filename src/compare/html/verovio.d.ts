declare module "verovio/wasm" {
  export default function createModule(settings?: {
    print(line: string): void;
    printErr(line: string): void;
  }): Promise<object>;
}

declare module "verovio/esm" {
  export const LOG_OFF: number;
  export const LOG_WARNING: number;
  export function enableLogToBuffer(on: number, module: object): void;
  export function enableLog(level: number, module: object): void;
  export class VerovioToolkit {
    constructor(module: object);
    setOptions(options: object): void;
    loadData(data: string): number;
    resetOptions(): void;
    getLog(): string;
    getMEI(): string;
    getPageCount(): number;
    getPageWithElement(id: string): number;
    renderToSVG(page: number): string;
    renderToTimemap(options: object): { qstamp: number; measureOn?: string; on?: string[]; off?: string[] }[];
  }
}
