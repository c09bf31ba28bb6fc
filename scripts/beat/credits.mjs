// Prints the credits for the gathered scores: node scripts/beat/credits.mjs scores.json > docs/beat-credits.md
import { readFileSync } from "node:fs";

const passages = JSON.parse(readFileSync(process.argv[2], "utf8"));
const count = (source) => passages.filter((passage) => passage.source === source).length;
const typeset = new Map();
for (const { source, name, licence, typesetter } of passages) {
  if (source !== "mutopia") continue;
  const row = `| ${typesetter || "Not named"} | ${licence.replace("Creative Commons Attribution", "CC BY")} |`;
  typeset.set(row, (typeset.get(row) ?? new Set()).add(name.split("/").slice(0, -1).join("/")));
}

console.log(`# The scores that the beat networks learnt from

The weights in \`src/midi/beat/weights\` were learnt from simulated performances of these scores. The scores were cut
into passages, transposed and re-timed for that, and none of them is in this project.

| Collection | By | Licence | Passages |
|---|---|---|---|
| [The Mutopia Project](https://www.mutopiaproject.org) | the typesetters below | public domain or CC BY | ${count("mutopia")} |
| [First Editions of Fryderyk Chopin's Music](https://github.com/pl-wnifc/humdrum-chopin-first-editions) | Copyright 2017-2021 The Fryderyk Chopin Institute (https://nifc.pl), https://chopinscores.org | [CC BY 4.0](https://creativecommons.org/licenses/by/4.0) | ${count("chopin")} |
| [Polish Music Heritage in Open Access](https://github.com/pl-wnifc/humdrum-polish-scores) | Copyright 2019-2022 The Fryderyk Chopin Institute (https://nifc.pl), https://polishscores.org | [CC BY 4.0](https://creativecommons.org/licenses/by/4.0) | ${count("polish")} |
| [OpenScore Lieder](https://github.com/OpenScore/Lieder) | OpenScore and its transcribers | CC0 | ${count("lieder")} |
| [OpenScore String Quartets](https://github.com/OpenScore/StringQuartets) | OpenScore and its transcribers | CC0 | ${count("quartets")} |

## Mutopia's typesetters

| Typesetter | Licence | Pieces |
|---|---|---|`);
for (const row of [...typeset.keys()].sort()) console.log(`${row} ${[...typeset.get(row)].join(", ")} |`);
