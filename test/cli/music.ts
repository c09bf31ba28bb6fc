/** MusicXML in 2/4 from bars such as "C5 D5 | r | E5": one note is a half, two are quarters, and `r` is a rest. */
export function musicXml(parts: Record<string, string>, title = "Étude"): string {
  const entries = Object.entries(parts);
  const note = (name: string, count: number) => {
    const [, step, sign, octave] = /^([A-G])(#|b|)(\d)$/.exec(name) ?? [];
    const pitch = `<pitch><step>${step}</step><alter>${"b #".indexOf(sign || " ") - 1}</alter><octave>${octave}</octave></pitch>`;
    const value = `<duration>${2 / count}</duration><type>${count > 1 ? "quarter" : "half"}</type>`;
    return `<note>${step ? pitch : "<rest/>"}${value}</note>`;
  };
  const opening = `<attributes><divisions>1</divisions><key><fifths>0</fifths></key>
<time><beats>2</beats><beat-type>4</beat-type></time><clef><sign>G</sign><line>2</line></clef></attributes>`;
  const bar = (text: string, index: number) => {
    const notes = text.trim().split(" ");
    return `<measure number="${index + 1}">${index ? "" : opening}\n${notes.map((name) => note(name, notes.length)).join("\n")}\n</measure>`;
  };
  return `<?xml version="1.0" encoding="UTF-8"?>
<score-partwise version="4.0">
<work><work-title>${title}</work-title></work>
<part-list>
${entries.map(([name], index) => `<score-part id="P${index}"><part-name>${name}</part-name></score-part>`).join("\n")}
</part-list>
${entries.map(([, bars], index) => `<part id="P${index}">\n${bars.split("|").map(bar).join("\n")}\n</part>`).join("\n")}
</score-partwise>
`;
}

export const DUET = musicXml({ Flute: "C5 D5 | E5 | F5 G5 | C5", Oboe: "E4 | G4 | A4 B4 | E4" });
export const CORRECTED_DUET = musicXml({ Flute: "C5 D5 | Eb5 | F5 G5 | C5", Oboe: "E4 | G4 | A4 B4 | G4" });

/** The text of every file in a folder, but for lyscore's backups and what a killed run leaves behind. */
export function contents(here, folder: string): Record<string, string> {
  const names = here.list(folder).filter((name) => !/^\.lyscore(-stage|\/backups)/.test(name));
  return Object.fromEntries(names.map((name) => [name, here.read(`${folder}/${name}`)]));
}
