import { testFixtures } from "../../support/fixtures";

testFixtures("tokens");
