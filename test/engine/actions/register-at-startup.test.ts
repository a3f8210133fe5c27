import { testFixtures } from "../../support/fixtures";

testFixtures("register-at-startup");
