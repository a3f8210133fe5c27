import { testFixtures } from "../../support/fixtures";

testFixtures("introduce-wrapper");
