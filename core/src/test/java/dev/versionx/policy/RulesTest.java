package dev.versionx.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.state.Audit;
import dev.versionx.testing.Failures;
import dev.versionx.testing.Forgery;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest extends Governed {
    @BeforeEach
    void planFromTheRegistryAlone() {
        sandbox.withoutPackageManagers();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kind='max_bump';level='minor'                          | a 2.0.0 is a major change from 1.0.0
            kind='max_bump';level='patch';packages=['b']           | b 1.1.0 is a minor change
            kind='max_bump';level='minor';packages=['b']           |
            kind='max_bump';level='minor';members=['apps/*']       | a 2.0.0
            kind='max_bump';level='minor';members=['web']          | a 2.0.0
            kind='max_bump';level='minor';members=['.']            |
            kind='max_bump';level='minor';transports=['agent']     |
            kind='max_bump';level='minor';transports=['sdk']       | a 2.0.0
            kind='max_bump';level='minor';plans=['sync']           |
            kind='dependencies';deny=['a']                         | a 2.0.0 is a denied dependency
            kind='dependencies';deny=['a@2.*']                     | a 2.0.0 is a denied dependency
            kind='dependencies';deny=['b@1']                       | b 1.1.0 is a denied dependency
            kind='dependencies';deny=['b@1.x']                     | b 1.1.0 is a denied dependency
            kind='dependencies';deny=['b@2.x', 'b@1.0', 'a@1']     |
            kind='dependencies';allow=['b@1.x', 'a@2']             |
            kind='cel';when='step.name == "a"'                     | set_dependency of alias
            kind='cel';when='step.type == "set_dependency" && !(step.name in ["a", "b"])' |
            kind='dependencies';deny=['a@<2', 'b@1.0.0']           |
            kind='dependencies';deny=['a@>=2']                     | a 2.0.0 is a denied dependency
            kind='dependencies';allow=['alias', 'b']               | a 2.0.0 is not among the allowed
            kind='dependencies';allow=['*']                        |
            kind='min_age';age='36000d'                            | less than 36000d ago
            kind='min_age';age='1d'                                |
            kind='hosts';allow=['registry.example']                | which is not an allowed host
            kind='hosts';allow=['127.0.0.1']                       |
            kind='max_ttl';ttl='1m'                                | the plan's TTL is 5m
            kind='max_ttl';ttl='5m'                                |
            kind='signatures'                                      | needs 1 trusted signer, and has 0
            kind='freeze';from=2020-01-01                          | changes are frozen from 2020-01-01
            kind='freeze';until=2020-01-01                         |
            kind='release_branches';branches=['other']             |
            kind='cel';when='step.bump == "major" && "a" in step.packages' | set_dependency of alias in apps/web/package.json
            kind='cel';when='step.name.startsWith("@acme/") && plan.kind == "update"' |
            kind='cel';when='branch == "main" && now > timestamp("2020-01-01T00:00:00Z") && transport == "sdk"' | matches
            """)
    void aRuleDeniesWhatItSaysAndNothingElse(String body, String reason) {
        rule("deny", body.replace(';', '\n'));
        Verdict verdict = user().policy().check(update());
        assertThat(verdict.decision())
                .as(verdict.toString())
                .isEqualTo(reason == null ? Decision.ALLOW : Decision.DENY);
        assertThat(verdict.reasons()).contains(reason == null ? "" : reason).doesNotContain("cannot be");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kind='max_bumps'                          | :4:1: there is no kind of rule "max_bumps". Did you mean max_bump?
            kind='max_bump';levle='minor'             | :5:1: a max_bump rule has no key "levle". Did you mean level?
            kind='max_bump';level='huge'              | :5:1: level must be one of patch, minor, major
            kind='max_bump'                           | level is missing
            kind=                                     | versionx.policy.toml:4:
            kind='freeze';days=['caturday']           | "caturday" is no day of the week
            kind='freeze';from=2021-01-01;until=2020-01-01 | from must be before until
            kind='cel';when='step.nmae == "a"'        | There is no step.nmae. Did you mean step.name?
            kind='cel';when='step.type == "set_dependancy"' | Did you mean set_dependency?
            kind='cel';when='transport in ["rpc", "mcp"]'   | transport never holds "mcp"
            kind='cel';when='"pnpm" != step.ecosystem'      | step.ecosystem never holds "pnpm"
            kind='cel';when='"pushes" in plan.step_types'   | Did you mean push?
            kind='dependencies';deny=['b==1.1.0']     | "b==1.1.0" is not NAME
            kind='dependencies';deny=['g:b:1.1.0']    | "g:b:1.1.0" is not NAME
            kind='signatures';packages=['b@1']        | :5:1: in rule r, packages takes one name
            kind='min_age';age=3                      | age needs a unit, as in "3d"
            kind='cel';when='step.name == 1'          | :5:1: in rule r, its expression is not valid
            kind='cel';when='step.name'               | its expression is not valid
            kind='cel';when='int(step.name) > 1'      | its expression failed
            """)
    void aPolicyThatCannotBeReadOrEvaluatedDeniesEvenWhereItWouldOnlyWarn(String body, String reason) {
        Plan plan = update("b");
        rule("warn", body.replace(';', '\n'));
        assertRefused(user(), plan, ErrorCode.POLICY_DENIED, reason, "versionx.policy.toml:");
    }

    @Test
    void anExpressionThatRunsTooLongDenies() {
        String loops = IntStream.range(0, 9)
                .mapToObj(i -> "[0,1,2,3,4,5,6,7,8,9].exists(v" + i + ", ")
                .collect(Collectors.joining());
        rule("warn", "kind='cel'\nwhen='" + loops + "v0 < 0" + ")".repeat(9) + "'");
        assertRefused(user(), update("b"), ErrorCode.POLICY_DENIED, "its expression failed", "versionx.policy.toml:1");
    }

    @Test
    void aPolicyFileThatIsNamedAndMissingDenies() {
        sandbox.write("versionx.toml", "[policies]\ndefault = 'gone.toml'\n");
        assertRefused(user(), update("b"), ErrorCode.POLICY_DENIED, "versionx.toml:2:1: there is no policy file");
    }

    @Test
    void anAgeThatCannotBeCheckedFailsTheRule() {
        rule("deny", "kind='min_age'\nage='1d'");
        Plan plan = update("b");
        sandbox.env().put("VERSIONX_CACHE_DIR", sandbox.home().resolve("empty").toString());
        assertRefused(
                Core.open(sandbox.context().withOffline(true)),
                plan,
                ErrorCode.POLICY_DENIED,
                "b 1.1.0 has its age unchecked");
    }

    @ParameterizedTest
    @CsvSource({
        "2027-01-01T22:59:59Z,ALLOW",
        "2027-01-01T23:00:00Z,DENY",
        "2027-01-03T22:59:59Z,DENY",
        "2027-01-03T23:00:00Z,ALLOW",
        "2027-01-09T12:00:00Z,DENY",
        "2027-01-10T12:00:00Z,ALLOW"
    })
    void aFreezeFollowsItsTimeZoneAndIncludesItsLastDay(String now, Decision decision) {
        rule("deny", "kind='freeze'\ndays=['Sat', 'sunday']\nuntil=2027-01-09\ntimezone='Europe/Berlin'");
        assertThat(at(now).policy().check(update("b")).decision()).isEqualTo(decision);
    }

    @ParameterizedTest
    @ValueSource(strings = {"^2.0.0", "*", ">=1.0.0", "^1.0.0 || ^2.0.0", "^1.0.0 || 7.1.3"})
    void aMajorIsFoundWhateverThePlanClaims(String requirement) {
        rule("deny", NO_MAJORS);
        Plan forged = Forgery.of(update("b"), plan -> Forgery.step(plan, 0).put("to", requirement));
        assertRefused(user(), forged, ErrorCode.POLICY_DENIED, "is a major change");
    }

    @Test
    void applyJudgesByThePolicyAsItIsThen() {
        Plan plan = update();
        rule("deny", NO_MAJORS);
        assertRefused(user(), plan, ErrorCode.POLICY_DENIED, "rule r, versionx.policy.toml:1");
        rule("warn", NO_MAJORS);
        assertThat(user().apply(plan).warnings()).singleElement().asString().contains("a 2.0.0 is a major change");
        assertThat(user().audit(3)).extracting(Audit.Event::event).containsExactly("applied", "allowed", "refused");
    }

    @Test
    void policiesAboveAndBelowTheWorkspaceAndTheUsersOwnAllHold() {
        for (String place : List.of("../", "apps/web/", "../home/.config/versionx/")) {
            sandbox.write(place + PolicyFile.NAME, "[[rule]]\nid='r'\naction='deny'\n" + NO_MAJORS);
            assertRefused(user(), update(), ErrorCode.POLICY_DENIED, "a 2.0.0");
            sandbox.write(place + PolicyFile.NAME, "");
        }
        sandbox.write(
                "apps/web/" + PolicyFile.NAME, "[[rule]]\nid='r'\naction='deny'\nkind='dependencies'\ndeny=['b']");
        assertThat(user().apply(update()).files()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            runtimes.node   | "22.1.0"           | ALLOW
            runtimes.node   | "220"              | DENY
            runtimes.nodejs | ["20", "18"]       | DENY
            runtimes.node   | {version = "18"}   | DENY
            runtimes.node   | "latest"           | DENY
            runtimes.node   | "22 - 24"          | DENY
            alias.node.22   | "18"               | DENY
            runtimes.go     | "1.20"             | ALLOW
            """)
    void aRuntimeIsJudgedWhereverItIsPinned(String key, String value, Decision decision) {
        rule("deny", "kind='runtimes'\nallow={node=['20', '22']}");
        assertThat(user().policy()
                        .check(user().configure(key, value, PlanOptions.planOnly()))
                        .decision())
                .isEqualTo(decision);
    }

    @Test
    void aPinOfTheWorkspaceIsJudged() {
        rule("deny", "kind='runtimes'\nallow={node=['22']}");
        sandbox.write("apps/web/.nvmrc", "v18.1.0\n").write(".node-version", "v22.1.0\n");
        assertThat(user().policy().check().findings())
                .extracting(Verdict.Finding::file)
                .containsExactly("apps/web/.nvmrc");
    }

    @Test
    void aMemberThatIsNotHereAndAWaiverWithNoRuleAreNoted() {
        sandbox.write(".versionx/waivers/w.toml", "rule='gone'\nreason='x'\nauthor='y'\nexpires=2027-01-02");
        assertThat(user().policy().explain().notes()).singleElement().asString().contains("waive nothing");
        rule("deny", NO_MAJORS + "\nmembers=['web', 'apps', 'wbe']");
        assertThat(user().policy().check().notes())
                .containsExactly("No package here matches the member \"wbe\" of rule r, versionx.policy.toml:1");
        assertThat(at("2027-01-01T00:00:00Z").policy().explain().notes())
                .singleElement()
                .asString()
                .contains("names no rule");
    }

    @Test
    void aMinimumAgeInTheSettingsNeedsAUnit() {
        sandbox.write("versionx.toml", "[update]\nmin_age = 3");
        Failures.assertFails(ErrorCode.CONFIG_INVALID, () -> user().config(), "versionx.toml:2:1", "needs a unit");
    }

    @Test
    void aFindingHasTheLineOfItsRequirementOrOfThePolicysFault() {
        sandbox.write("package.json", "{\r\n\"dependencies\": {\r\n\"b\": \"^1.0.0\"}}");
        for (String body : List.of("kind='dependencies'\ndeny=['b']", "kind='cel'\nwhen='step.name == \"b\"'")) {
            rule("deny", body);
            assertThat(user().policy().check(update("b")).findings())
                    .extracting(finding -> finding.file() + ":" + finding.line())
                    .containsExactly("package.json:3");
        }
        rule("deny", "kind='nope'");
        assertThat(user().policy().check().findings())
                .extracting(finding -> finding.file() + ":" + finding.line())
                .containsExactly("versionx.policy.toml:4");
    }

    @Test
    void statusReportsAPolicyThatCannotBeRead() {
        rule("deny", "kind='nope'");
        assertThat(user().status().packages()).hasSize(2);
        assertThat(user().status().problems()).singleElement().asString().contains("versionx.policy.toml:4:1");
    }

    @ParameterizedTest
    @CsvSource({
        "kind='signatures',versionx plan sign",
        "kind='nope',Fix that",
        "kind='freeze';from=2020-01-01,waiver add r "
    })
    void aDenialNamesAWayOutThatFitsIt(String body, String hint) {
        rule("deny", body.replace(';', '\n'));
        Plan plan = update("b");
        Failures.assertFails(ErrorCode.POLICY_DENIED, () -> user().apply(plan), hint);
    }

    @Test
    void theWorkspaceIsJudgedAsItStands() {
        rule("deny", "kind='dependencies'\ndeny=['a@<2']");
        assertThat(user().policy().check().findings())
                .extracting(Verdict.Finding::file)
                .containsExactly("apps/web/package.json");
        user().apply(update());
        assertThat(user().policy().check().decision()).isEqualTo(Decision.ALLOW);
        assertRefused(user(), user().undo(), ErrorCode.POLICY_DENIED, "a 1.0.0 is a denied dependency");
    }
}
