import { spawnSync } from "node:child_process";
import { accessSync, constants, readdirSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { LyscoreError } from "../../model/diagnostic.ts";

/** The series of LilyPond that the tests are run with, the oldest first. */
export const TESTED_SERIES = ["2.24", "2.26"] as const;

export interface Installation {
  /** With links followed. */
  readonly program: string;
  /** As "2.26.0"; none if the program does not say. */
  readonly version: string | undefined;
  readonly foundBy: "LILYPOND" | "PATH" | "search";
}

/** The computer to look on. */
export interface Host {
  readonly platform: NodeJS.Platform;
  readonly env: NodeJS.ProcessEnv;
  readonly home: string;
  /** Where paths such as /opt begin. */
  readonly root: string;
}

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "brew install lilypond",
  win32: "winget install LilyPond.LilyPond",
};
const VERSION_TIMEOUT_MS = 30_000;
const found = new Map<string, Installation>();

export function installedLilyPond(): Installation {
  const { env, platform } = process;
  const setting = `${env.LILYPOND}\n${env.PATH}`;
  const installation = found.get(setting) ?? lookForLilyPond({ platform, env, home: homedir(), root: "/" });
  found.set(setting, installation);
  return installation;
}

/** The one that $LILYPOND names; or else the first that is new enough, on the PATH and then in the usual places. */
export function lookForLilyPond(host: Host): Installation {
  const { LILYPOND: named, PATH = "" } = host.env;
  const name = host.platform === "win32" ? "lilypond.exe" : "lilypond";
  const onPath = (program: string): string[] =>
    PATH.split(delimiter).flatMap((folder) => (folder ? resolve(folder, program) : []));
  const places: [Installation["foundBy"], () => string[]][] = named
    ? [["LILYPOND", () => (/[/\\]/.test(named) ? inOrAt(resolve(named), name) : onPath(named))]]
    : [
        ["PATH", () => onPath(name)],
        ["search", () => usualFolders(host).map((folder) => join(folder, name))],
      ];
  let outdated: Installation | undefined;
  for (const [foundBy, paths] of places) {
    for (const path of paths().filter(isProgram)) {
      const program = realpathSync(path);
      const installation = { program, version: versionOf(program), foundBy };
      if (!installation.version || compareVersions(installation.version, TESTED_SERIES[0]) >= 0) return installation;
      outdated ??= installation;
    }
  }
  throw refusal(host, outdated);
}

/** What to add to a failure, if the version may be its cause. */
export function untestedNote({ version, program }: Installation = installedLilyPond()): string | undefined {
  if (TESTED_SERIES.some((series) => version?.startsWith(`${series}.`))) return undefined;
  const subject = version ? `this is LilyPond ${version}` : `${program} does not say which version it is`;
  return `${subject}, and lyscore is tested with ${TESTED_SERIES.join(" and ")}; the variable LILYPOND can name another`;
}

function refusal({ platform, env }: Host, outdated: Installation | undefined): LyscoreError {
  const needed = `LilyPond ${TESTED_SERIES[0]} or later`;
  const install = INSTALL_COMMANDS[platform] ?? "sudo apt-get install lilypond";
  const message = outdated
    ? `${outdated.program} is LilyPond ${outdated.version}, and lyscore needs ${needed}, which is at https://lilypond.org/download`
    : env.LILYPOND
      ? `LILYPOND is set to "${env.LILYPOND}", which is not a program. Correct it, or unset it and install ${needed} with: ${install}`
      : `LilyPond is neither on the PATH nor in its usual places. Install ${needed} with: ${install}; or set LILYPOND to its path`;
  return new LyscoreError(message, { code: "lilypond-missing" });
}

/** A folder may be named for the program in it. */
function inOrAt(path: string, name: string): string[] {
  return [path, `${path}.exe`, join(path, name), join(path, "bin", name)];
}

/** Those of package managers, then unpacked archives and Frescobaldi's copies: stable series first, and the newest. */
function usualFolders({ platform, env, home, root }: Host): string[] {
  const under = (base: string | undefined, ...paths: string[]): string[] =>
    base ? paths.map((path) => join(base, path)) : [];
  const frescobaldi = ["frescobaldi/frescobaldi/lilypond-binaries", "frescobaldi/lilypond-binaries"];
  const managed = under(
    root,
    "opt/homebrew/bin",
    "usr/local/bin",
    "opt/local/bin",
    "home/linuxbrew/.linuxbrew/bin",
    "usr/bin",
  );
  const winget = under(env.LOCALAPPDATA, "Microsoft/WinGet/Packages").flatMap(lilyPondFolders);
  const shelves = [
    ...under(home, ".", "Downloads", "Desktop", "Applications", "lilypond", "opt", ".local", ".local/lilypond"),
    ...(platform === "win32"
      ? [
          ...[env.ProgramFiles, env["ProgramFiles(x86)"]].flatMap((base) => under(base, ".", "LilyPond")),
          ...under(env.SystemDrive && `${env.SystemDrive}/`, "."),
          ...under(env.LOCALAPPDATA, "Programs", ...frescobaldi),
          ...winget,
        ]
      : [
          ...under(root, "opt", "usr/local", "Applications"),
          ...under(join(home, "Library/Application Support"), ...frescobaldi),
          ...under(env.XDG_DATA_HOME || join(home, ".local/share"), ...frescobaldi),
          ...under(join(home, ".var/app/org.frescobaldi.Frescobaldi/data"), ...frescobaldi),
        ]),
  ];
  const numbered = (folder: string): string => /(\d+\.\d+[.\d]*)[^/\\]*$/.exec(folder)?.[1] ?? "0.0";
  const unstable = (folder: string): number => Number(numbered(folder).split(".")[1]) % 2;
  const unpacked = shelves
    .flatMap(lilyPondFolders)
    .sort((a, b) => unstable(a) - unstable(b) || compareVersions(numbered(b), numbered(a)));
  // Windows unpacks an archive into one more folder of the archive's name.
  const inner = unpacked.flatMap((folder) => [folder, ...lilyPondFolders(folder)]);
  return [...(platform === "win32" ? [] : managed), ...inner.map((folder) => join(folder, "bin"))];
}

function lilyPondFolders(shelf: string): string[] {
  try {
    return readdirSync(shelf).flatMap((name) => (/^lilypond/i.test(name) ? join(shelf, name) : []));
  } catch {
    return [];
  }
}

/** By the numbers in each, in turn. */
export function compareVersions(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((text) => text.match(/\d+/g)?.map(Number) ?? []);
  const differences = first.map((number, index) => number - (second[index] ?? -1));
  return differences.find(Boolean) ?? first.length - second.length;
}

function versionOf(program: string): string | undefined {
  const { stdout } = spawnSync(program, ["--version"], {
    encoding: "utf8",
    timeout: VERSION_TIMEOUT_MS,
    windowsHide: true,
  });
  return /LilyPond (\d+\.\d+\.\d+)/.exec(stdout ?? "")?.[1];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
