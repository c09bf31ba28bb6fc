/** The ways of a round trip, and what reports call them. */
export const ROUTES = { project: "a project, read by LilyPond", musicxml: "MusicXML", midi: "MIDI" } as const;

export type Via = keyof typeof ROUTES;
