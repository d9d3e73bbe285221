export type Panel =
  | "amplitude"
  | "side effect"
  | "rated amplitude"
  | "note"
  | "position"
  | "history"
  | "flags"
  | "menu";
