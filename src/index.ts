export type { Score } from "./model/score.ts";
