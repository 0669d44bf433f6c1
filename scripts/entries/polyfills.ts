// Standard methods of 2025. Each is added only where it is missing.
import "core-js/stable/iterator/index.js";
import "core-js/stable/set/index.js";
import "core-js/stable/map/group-by.js";
