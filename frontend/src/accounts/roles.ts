import type { Role } from "../lib/user";

export const ROLE_OPTIONS = [
  ["viewer", "Viewer"],
  ["clinician", "Clinician"],
  ["admin", "Admin"],
] as const;

export const ROLE_HELP: Record<Role, string> = {
  viewer: "A viewer watches and reviews cases, and changes nothing.",
  clinician: "A clinician runs and corrects cases.",
  admin: "An admin also manages profiles, users and sensors, and can delete cases.",
};
