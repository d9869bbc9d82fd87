import { builtinNames } from "../../app/files/locate.ts";
import {
  testMangledFiles,
  testOwnKernels,
  testOwnLatex,
  testOwnSingle,
  testPlantedSlips,
  testThePaper,
} from "./properties.ts";

testPlantedSlips(60);
testMangledFiles(500);
testOwnLatex(builtinNames("stencils"));
testOwnKernels([
  ["hermite-7", "fortran"],
  ["hweno-u-2d", "c"],
]);
testOwnSingle();
testThePaper([]);
