// The part of the engine that needs the compiler. Front ends reach it through `loadRefactoring`.
export { actions } from "./catalogue";
export { firmObstacleTo } from "./firm-obstacle";
export { fixableTargets, fixAll } from "./fix-all";
export { mentionsOfNewName } from "./mentions";
export { offsetOfName } from "./named-places";
export { actionNamed, offersAt, partsAt, targetsIn } from "./offers";
export { checkedOptions } from "./options";
export { obstacleTo, plan } from "./plan";
export { untangle } from "./untangle/untangle";
export { wideDependencies } from "./hints";
export { sizeRefusal } from "./large-files";
