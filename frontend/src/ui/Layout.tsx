import type { ComponentChildren } from "preact";

interface Titled {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Page(props: Titled & { lead?: ComponentChildren; width?: "wide" | "narrow" }) {
  return (
    <div class={`page ${props.width ?? ""}`}>
      <div class="page-header">
        <div>
          <h1>{props.title}</h1>
          {props.lead && <p class="muted">{props.lead}</p>}
        </div>
        <div class="row">{props.actions}</div>
      </div>
      {props.children}
    </div>
  );
}

export function Card({ title, actions, children }: Titled) {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions && <div class="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

/** Stands where a list would be, and says how to fill it. */
export function Empty({ title, children }: Omit<Titled, "actions">) {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
