export { hex } from "../driver/numbers.js";
