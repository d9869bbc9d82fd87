import { testReported } from "./reported.ts";

testReported("ts", false);
