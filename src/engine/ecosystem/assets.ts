// What bundlers let code import that is no script.

const styleEndings = "css|s[ac]ss|less|styl|pcss";
const endings = [
  styleEndings,
  "svg|png|jpe?g|gif|webp|avif|ico|bmp|mp[34]|webm|ogg|wav|woff2?|[to]tf|eot|pdf",
  "json5?|jsonc|ya?ml|toml|xml|csv|txt|mdx?|html?|hbs|ejs|pug|graphql|gql|sql|glsl|frag|vert|wasm|node",
];
const asset = new RegExp(String.raw`\.(?:${endings.join("|")})$|[?!]`, "i");
const stylesheet = new RegExp(String.raw`^[^?!]*\.(?:${styleEndings})$`, "i");

export const isStylesheet = (specifier: string): boolean => stylesheet.test(specifier);

/** A query such as `?raw`, or a loader's `!`, makes an asset of any file. */
export function isAsset(specifier: string): boolean {
  return asset.test(specifier);
}
