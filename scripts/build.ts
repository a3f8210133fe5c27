// Bundles the product into dist/. SEAMWRIGHT_DEBUG=1 keeps names and adds source maps.
import { buildBundles } from "./build/bundles";
import { buildCompiler } from "./build/compiler";
import { buildGraphView } from "./build/graph-view";
import { writeNotices } from "./build/notices";

const [bundled, inView] = await Promise.all([buildBundles(), buildGraphView(), buildCompiler()]);
writeNotices([...bundled, ...inView]);
