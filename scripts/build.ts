// Bundles the product into dist/. SEAMWRIGHT_DEBUG=1 keeps names and adds source maps.
import { buildBundles, warmCommands } from "./build/bundles";
import { buildCompiler } from "./build/compiler";
import { buildFrameworkTools } from "./build/framework-tools";
import { buildGraphView } from "./build/graph-view";
import { writeNotices } from "./build/notices";

const [bundled, inView, inTools] = await Promise.all([
  buildBundles(),
  buildGraphView(),
  buildFrameworkTools(),
  buildCompiler(),
]);
warmCommands();
writeNotices([...bundled, ...inView, ...inTools]);
