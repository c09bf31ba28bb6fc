import { type Key, keyAlter } from "../model/key.ts";
import { diatonic, type Pitch } from "../model/pitch.ts";

/** The accidentals in force on a staff in one bar, for notes that are shown to it in time order. */
export class BarAccidentals {
  private readonly alters = new Map<number, number>();
  private key: Key | undefined;

  /** Whether the written pitch needs a sign under the written key. A new key begins afresh. */
  needs(pitch: Pitch, key: Key): boolean {
    if (key !== this.key) this.alters.clear();
    this.key = key;
    const standing = this.alters.get(diatonic(pitch)) ?? keyAlter(key, pitch.step);
    this.alters.set(diatonic(pitch), pitch.alter);
    return standing !== pitch.alter;
  }
}
