/** A random UUID. `crypto.randomUUID` is missing on pages that a network serves without HTTPS. */
export function uuid(): string {
  const digits = crypto.getRandomValues(new Uint8Array(31));
  let next = 0;
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (place) => {
    const digit = digits[next++] ?? 0;
    return (place === "x" ? digit & 15 : (digit & 3) | 8).toString(16);
  });
}
