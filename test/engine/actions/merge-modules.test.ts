import { testFixtures } from "../../support/fixtures";

testFixtures("merge-modules");
