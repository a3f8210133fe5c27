import { testFixtures } from "../../support/fixtures";

testFixtures("shapes");
