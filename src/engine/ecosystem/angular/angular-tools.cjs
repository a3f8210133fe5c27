// The build makes a chunk of this file.
module.exports = require("@angular/compiler");
