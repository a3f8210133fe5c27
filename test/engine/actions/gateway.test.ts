import { testFixtures } from "../../support/fixtures";

testFixtures("gateway");
