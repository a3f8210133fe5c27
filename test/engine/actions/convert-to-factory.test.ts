import { testFixtures } from "../../support/fixtures";

testFixtures("convert-to-factory");
