import { Connecting } from "../../case/Connecting";
import { useLiveCase } from "../../case/hooks";
import { mount } from "../../lib/mount";
import { Review } from "./Review";
import "./review.css";
import "./suggestions.css";

mount(({ case_id }: { case_id: string }) => {
  const { live, state } = useLiveCase(case_id);
  return state ? <Review live={live} state={state} /> : <Connecting live={live} />;
});
