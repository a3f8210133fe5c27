// `cycles` runs in hooks and in CI, so it has a bundle of its own, with no refactorings and only the compiler's parser.
import { cyclesEntry } from "./cycles-entry";
import { start } from "./start";

start([cyclesEntry]);
