import { FlaskConical } from "lucide-preact";
import { Badge } from "../ui/Badge";
import type { Case } from "./types";

/** Goes beside the pseudonym on every screen, so that no made-up number passes for a patient's. */
export function OriginBadge({ origin }: { origin: Case["origin"] }) {
  if (origin === "imported") return <Badge>Imported</Badge>;
  if (origin !== "simulated" && origin !== "replayed") return null;
  return (
    <Badge tone="warning">
      <FlaskConical size={13} />
      {origin === "simulated" ? "Simulated" : "Replayed"}
    </Badge>
  );
}
