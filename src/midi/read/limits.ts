export const LIMITS = { midiEvents: 3_000_000, midiNotes: 500_000, midiTracks: 1000 };
