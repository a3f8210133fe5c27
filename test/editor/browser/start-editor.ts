import { startTestServer } from "../../../scripts/editor/driven-editor";
import { ownPlatform } from "../../../scripts/package/native";
import { vsixPath } from "../../../scripts/package/vsix";

/** One editor, with the packaged extension installed, serves every browser test. */
export default async function setup({ provide }) {
  const { stop, ...editor } = await startTestServer(vsixPath(ownPlatform));
  provide("editor", editor);
  return stop;
}
