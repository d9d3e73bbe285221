export type Role = "viewer" | "clinician" | "admin";

const ROLES: Role[] = ["viewer", "clinician", "admin"];

/** Who the page was served to. It decides what is offered; the server decides what is allowed. */
export function currentUser(): { name: string; role: Role } {
  const { user = "", role = "viewer" } = document.body.dataset;
  return { name: user, role: role as Role };
}

export function isAtLeast(role: Role): boolean {
  return ROLES.indexOf(currentUser().role) >= ROLES.indexOf(role);
}

/** The sign-in page, which then leads back here. */
export function signInAddress(): string {
  return `/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`;
}
