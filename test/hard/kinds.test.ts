import { testCorrections } from "./corrections.ts";
import { testKeys } from "./keys.ts";
import { solverOn } from "./support.ts";

testCorrections(solverOn("ts"));
testKeys(solverOn("ts"));
