import { useEffect, useState } from "preact/hooks";

const root = document.documentElement;
const YEAR_S = 365 * 24 * 3600;

export function switchTheme(): void {
  const theme = root.dataset.theme === "light" ? "dark" : "light";
  root.dataset.theme = theme;
  // A cookie lets the server send the next page in the right theme, with no flash of the other.
  // biome-ignore lint/suspicious/noDocumentCookie: older tablets have no Cookie Store API
  document.cookie = `theme=${theme}; path=/; max-age=${YEAR_S}; samesite=lax`;
  window.dispatchEvent(new Event("themechange"));
}

/** The present theme. A canvas must draw itself again when this changes. */
export function useTheme(): string | undefined {
  const [theme, setTheme] = useState(root.dataset.theme);
  useEffect(() => {
    const update = () => setTheme(root.dataset.theme);
    window.addEventListener("themechange", update);
    return () => window.removeEventListener("themechange", update);
  }, []);
  return theme;
}

/** The value of a design token, such as "accent", for a canvas. */
export function token(name: string): string {
  return getComputedStyle(root).getPropertyValue(`--${name}`).trim();
}
