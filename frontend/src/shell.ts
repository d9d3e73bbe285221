// Loaded by every page, before its own entry.
import "@fontsource-variable/inter/wght.css";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/content.css";
import { switchTheme } from "./lib/theme";

document.querySelector("[data-theme-switch]")?.addEventListener("click", switchTheme);
