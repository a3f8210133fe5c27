import { testFixtures } from "../../support/fixtures";

testFixtures("generate-fake");
