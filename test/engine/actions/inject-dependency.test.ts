import { testFixtures } from "../../support/fixtures";

testFixtures("inject-dependency");
