import { useState } from "preact/hooks";

/** A yes or no that this device remembers, if its browser lets it. */
export function usePreference(name: string, initial: boolean): [boolean, (value: boolean) => void] {
  const key = `stillhand:${name}`;
  const [value, setValue] = useState(() => {
    try {
      return (localStorage.getItem(key) ?? String(initial)) === "true";
    } catch {
      return initial;
    }
  });
  function change(newValue: boolean) {
    setValue(newValue);
    try {
      localStorage.setItem(key, String(newValue));
    } catch {
      // It then holds until the page is left.
    }
  }
  return [value, change];
}
