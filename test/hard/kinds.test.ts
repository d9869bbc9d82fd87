import { testKinds } from "./kinds.ts";

testKinds("ts");
