import { ok } from "./client";

/** Saves what a route answers. Unlike a plain link, it throws a refusal instead of saving it. */
export async function download(url: string): Promise<void> {
  const file = await ok(
    fetch(url).then(async (response) => {
      if (!response.ok) return { response, error: await response.json().catch(() => null) };
      const name = /filename="([^"]+)"/.exec(response.headers.get("Content-Disposition") ?? "");
      return { response, data: { name: name?.[1] ?? "", blob: await response.blob() } };
    }),
  );
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file.blob);
  link.download = file.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
