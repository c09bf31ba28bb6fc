// Loaded into lyscore by the tests. MISHAP="renameSync 2 SIGKILL" sends that signal at the second rename;
// with an error's code in place of the signal, that call fails.
const fs = require("node:fs");

const [name, turn, what] = process.env.MISHAP?.split(" ") ?? [];
delete process.env.MISHAP;
if (name) {
  const real = fs[name];
  let calls = 0;
  fs[name] = (...args) => {
    if (++calls === Number(turn)) {
      if (!what.startsWith("SIG")) throw Object.assign(new Error(what), { code: what });
      process.kill(process.pid, what);
    }
    return real(...args);
  };
  require("node:module").syncBuiltinESMExports();
}
