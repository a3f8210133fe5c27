// Bundles the product into dist/. SEAMWRIGHT_DEBUG=1 keeps names and adds source maps.
import { buildBundles } from "./build/bundles";
import { buildCompiler } from "./build/compiler";

await Promise.all([buildCompiler(), buildBundles()]);
