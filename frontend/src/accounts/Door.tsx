import type { ComponentChildren } from "preact";
import "./accounts.css";

/** The frame of a page that is seen before signing in. */
export function Door({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="page narrow door">
      <div class="brand">
        <img src="/static/icon.svg" alt="" width={34} height={34} />
        Stillhand
      </div>
      <div class="card">
        <h1>{title}</h1>
        {children}
      </div>
      <p class="muted small">Research software, not a certified medical device.</p>
    </div>
  );
}
