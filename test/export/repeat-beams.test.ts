import { workspace } from "../support/cli.ts";

test("automatic beams go on after a repeat sign that is set by hand", () => {
  const music = "c'1 \\set Score.repeatCommands = #'(end-repeat) c'8 d' e' f' g'2 | c'8 d' e' f' g'2";
  const here = workspace({ "a.ly": `\\version "2.24.0" { ${music} }` });
  here.ok("export", "a.ly", "-o", "a.musicxml");
  expect(here.read("a.musicxml").match(/<beam[^>]*>begin/g)).toHaveLength(2);
  expect(here.read("a.musicxml").match(/<repeat /g)).toHaveLength(1);
});
