import { testFixtures } from "../../support/fixtures";

testFixtures("extract-interface");
