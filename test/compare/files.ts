/** MusicXML in 4/4 from lines such as "C5 D5 r F#5 | …", in quarters. `extra` goes at the start of each part. */
export function musicXml(parts: Record<string, string>, { divisions = 1, voice = 1, extra = "" } = {}): string {
  const note = (name: string) => {
    const [, step, sharp, octave] = /^([A-G])(#?)(\d)$/.exec(name) ?? [];
    const pitch = step
      ? `<pitch><step>${step}</step><alter>${sharp.length}</alter><octave>${octave}</octave></pitch>`
      : "<rest/>";
    return `<note>${pitch}<duration>${divisions}</duration><voice>${voice}</voice><type>quarter</type></note>`;
  };
  const attributes = `<attributes><divisions>${divisions}</divisions><key><fifths>0</fifths></key>
    <time><beats>4</beats><beat-type>4</beat-type></time><clef><sign>G</sign><line>2</line></clef></attributes>`;
  const bar = (line: string, index: number) =>
    `<measure number="${index + 1}">${index ? "" : attributes + extra}${line.trim().split(" ").map(note).join("")}</measure>`;
  const names = Object.keys(parts).map(
    (name, index) => `<score-part id="P${index}"><part-name>${escaped(name)}</part-name></score-part>`,
  );
  const bodies = Object.values(parts).map(
    (line, index) => `<part id="P${index}">${line.split("|").map(bar).join("\n")}</part>`,
  );
  return `<?xml version="1.0"?>\n<score-partwise version="4.0"><part-list>${names.join("")}</part-list>${bodies.join("")}</score-partwise>`;
}

export const direction = (content: string) => `<direction><direction-type>${content}</direction-type></direction>`;

export const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
