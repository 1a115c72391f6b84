import "./no-eval.js";
import "./styles/shared.css";
import "./styles/grid.css";
import "./styles/page.css";
import { render } from "preact";
import { App } from "./app.js";

render(<App />, document.body);
