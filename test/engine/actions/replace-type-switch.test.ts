import { testFixtures } from "../../support/fixtures";

testFixtures("replace-type-switch");
