// The build makes a chunk of this file.
module.exports = require("@astrojs/compiler/sync");
