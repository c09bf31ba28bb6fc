import { sample } from "../embedded.ts";
import { FileButton } from "./controls.tsx";

const SAMPLES = [
  ["overture.musicxml", "an overture for orchestra"],
  ["song.musicxml", "a song"],
  ["sketch.mid", "a MIDI sketch"],
] as const;

export function Welcome({ onFiles }: { onFiles(files: File[]): void }) {
  return (
    <main class="welcome">
      <h1>From one file to a score and parts</h1>
      <p class="lead">
        Open MusicXML or MIDI from any notation program or sequencer. See who plays, listen, print the parts, and take
        away a tidy LilyPond project.
      </p>
      <div class="tray">
        <div class="staff-lines">
          <FileButton class="primary large" multiple onFiles={onFiles}>
            Choose files
          </FileButton>
        </div>
        <p>or drop them anywhere on this page</p>
        <small>.musicxml, .mxl, .xml or .mid. Several files are the movements of one work.</small>
      </div>
      <p class="samples">
        {SAMPLES.map(([name, what], index) => (
          <button key={name} type="button" onClick={async () => onFiles([await sample(name)])}>
            {index ? "Try " : "Try a sample: "}
            {what}
          </button>
        ))}
      </p>
      <ul class="promises">
        <li>
          <h2>Nothing is uploaded</h2>
          This page is one file, and it works with no connection. You may save it and keep it.
        </li>
        <li>
          <h2>No note is lost in silence</h2>
          Whatever cannot be carried over is listed by part and bar, so that you can look at it.
        </li>
        <li>
          <h2>Every player gets a part</h2>
          Instruments are known by their names in four languages. Shared staves are split, and parts transposed.
        </li>
      </ul>
    </main>
  );
}
