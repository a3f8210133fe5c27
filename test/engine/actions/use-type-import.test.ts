import { testFixtures } from "../../support/fixtures";

testFixtures("use-type-import");
