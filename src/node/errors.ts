import { LyscoreError, type Report, restated } from "../model/diagnostic.ts";

const SYSTEM_ERRORS = new Map([
  ["ENOENT", "no such file or folder; check the path"],
  ["EACCES", "permission denied; check who may read and write it"],
  ["EPERM", "permission denied; check who may read and write it"],
  ["EISDIR", "this is a folder, where a file is needed"],
  ["ENOTDIR", "a file stands where this path needs a folder"],
  ["EEXIST", "a file stands where this path needs a folder"],
  ["ENOSPC", "the disk is full; free some space and try again"],
  ["EDQUOT", "the disk quota is used up; free some space and try again"],
  ["EFBIG", "the file would be larger than this system allows"],
  ["EROFS", "the disk is read-only; write somewhere else"],
  ["ENAMETOOLONG", "the name is too long for this disk; choose a shorter one"],
  ["ELOOP", "the path's links lead in a circle"],
]);

function systemCause(error: unknown): string | undefined {
  return SYSTEM_ERRORS.get((error as NodeJS.ErrnoException | undefined)?.code ?? "");
}

/** Anything that was thrown, with a code and a message for the user. */
export function asRefusal(error: unknown): LyscoreError {
  if (error instanceof LyscoreError) return error;
  const cause = systemCause(error);
  if (cause) {
    const { path: file, code } = error as NodeJS.ErrnoException;
    const facts = { code: code === "ENOENT" ? "not-found" : "file-system", file, cause: error } as const;
    return new LyscoreError([file, cause].filter(Boolean).join(": "), facts);
  }
  return new LyscoreError(`internal error: ${error instanceof Error ? error.message : error}`, {
    code: "internal",
    remedy: { goal: "This is a bug in lyscore. For the details to report", option: "debug" },
    cause: error,
  });
}

/** Does some work on a file, and puts the file's name on whatever that throws. */
export async function naming<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const message = systemCause(error) ?? asRefusal(error).message;
    throw restated(asRefusal(error), isAbout(message, file) ? message : `${file}: ${message}`, { file });
  }
}

/** Puts a file's name on the warnings that have none. */
export function reportIn(file: string, report: Report): Report {
  return (diagnostic) => report({ ...diagnostic, file: diagnostic.file ?? file });
}

function isAbout(message: string, file: string): boolean {
  return message.startsWith(file) && /^[:/\\]/.test(message.slice(file.length));
}
