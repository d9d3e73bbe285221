import { type ComponentType, render } from "preact";

/** Shows a page. Its props are the path's parameters and any data that the server added. */
export function mount<Props extends object>(Page: ComponentType<Props>): void {
  const root = document.getElementById("app");
  if (root) render(<Page {...(JSON.parse(root.dataset.page ?? "{}") as Props)} />, root);
}
