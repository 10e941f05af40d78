export { RspError } from "./task.js";
