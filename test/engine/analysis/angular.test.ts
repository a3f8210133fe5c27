import { testFixtures } from "../../support/fixtures";

testFixtures("angular");
