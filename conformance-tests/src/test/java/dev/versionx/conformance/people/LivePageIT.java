package dev.versionx.conformance.people;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.ReleaseOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.plan.Plan;
import dev.versionx.server.review.ReviewServer;
import dev.versionx.testing.Estate;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.tools.operation.OperationReply;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What the review page says while the plan changes under it. The server runs in this process. */
class LivePageIT extends BrowserCase {
    private static final Duration HOUR = Duration.ofHours(1);

    private final List<OperationReply> printed = new CopyOnWriteArrayList<>();
    private ReviewServer server;

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
            server = null;
        }
        printed.clear();
    }

    private Browser review(Context context, Plan plan) {
        ReviewServer earlier = server;
        server = new ReviewServer(context.withOrigin(Origin.CLI), plan, printed::add);
        browser.open(server.link(), "await page.locator('#stage .chip').waitFor()");
        if (earlier != null) {
            earlier.close();
        }
        return browser;
    }

    private List<String> buttons() {
        return browser.texts("footer button:enabled:visible");
    }

    /** Presses a button before the page has heard of a change. */
    private void pressAfter(Runnable change, String button) {
        browser.run("""
                page.heard = new Promise(hear => page.hear = hear);
                await page.route('**/api/status', route => page.heard.then(() => route.continue()));
                await page.waitForRequest('**/api/status');
                """);
        change.run();
        browser.click(button).run("page.hear(); await page.unrouteAll({behavior: 'wait'})");
    }

    private static Core agent(Sandbox sandbox) {
        return Core.open(sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_HTTP, "robot")));
    }

    private static Plan update(Shop shop) {
        return Core.open(shop.sandbox.context())
                .update(UpdateOptions.planOnly().to(Target.LATEST).ttl(HOUR));
    }

    private static Plan ignore(Context context) {
        return Core.open(context)
                .configure("update.ignore", "['left']", PlanOptions.planOnly().ttl(HOUR));
    }

    @Test
    void aFilterSaysWhatItHidesMajorsComeFirstLinksAreNamedAndTheThemeLasts(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary)) {
            shop.registry.publish(
                    "right", "3.1.0", "{\"repository\": {\"url\": \"https://github.com/acme/right.git\"}}");
            shop.sandbox.write(
                    "../home/other.json", ignore(shop.sandbox.context()).toJson());
            review(shop.sandbox.context(), update(shop));

            assertThat(browser.text("#verdicts")).contains("Only the built-in rules were checked");
            assertThat(browser.text("#picture"))
                    .contains("Major updates", "right")
                    .doesNotContain("left");
            assertThat(browser.texts("#changes td.name")).containsExactly("right", "left");
            assertThat(browser.texts("#changes a")).singleElement().asString().startsWith("github.com/acme/right");

            browser.run("await page.keyboard.type('/right')");
            assertThat(browser.shows("1 of 2").texts("#changes td.name")).containsExactly("right");
            browser.run("await page.keyboard.press('Escape')");
            assertThat(browser.texts("#changes td.name")).hasSize(2);
            assertThat(browser.text("footer")).doesNotContain(" of ");

            browser.run("await page.keyboard.type('/right')");
            browser.drop(shop.sandbox.home().resolve("other.json")).shows("versionx.toml");
            assertThat(browser.run("return page.inputValue('#filter')").asString())
                    .isEmpty();

            String background = "return page.evaluate(() => getComputedStyle(document.body).backgroundColor)";
            JsonNode light = browser.run(background);
            assertThat(browser.click("#theme").reload().shows("versionx.toml").run(background))
                    .isNotEqualTo(light);
        }
    }

    @Test
    void itGivesAnAgentsVerdictAndFollowsARejectionAnApprovalAndTheAgentsApply(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary)) {
            shop.sandbox.write("versionx.policy.toml", Shop.MAJORS_NEED_APPROVAL + "transports=['mcp_http']\n");
            Core person = Core.open(shop.sandbox.context());
            Plan plan = update(shop);

            assertThat(review(shop.sandbox.context(), plan).text("#verdicts"))
                    .contains(
                            "For you: the policy allows it",
                            "For an agent: it needs your approval",
                            "majors",
                            "1 rule checked");
            assertThat(browser.text("#stage")).isEqualTo("waiting for approval");
            assertThat(buttons()).containsExactly("Reject", "Approve", "Apply");

            person.policy().answer(plan, false);
            browser.shows("Rejected. An agent cannot apply it");
            person.policy().approve(plan);
            browser.shows("You or an agent can apply it now").reload().shows("You or an agent can apply it now");
            assertThat(buttons()).containsExactly("Reject", "Apply");

            pressAfter(() -> agent(shop.sandbox).apply(plan), "#reject");

            assertThat(browser.shows("Cannot reject this plan").text("#live"))
                    .contains("already applied", "robot", "Changed package.json", "versionx undo")
                    .doesNotContain("Rejected");
            assertThat(server.decision()).isEmpty();
            assertThat(buttons()).containsExactly("Finish");
            browser.click("#finish").shows("Applied. You can close this page.");
            assertThat(server.decision().orElseThrow().text()).startsWith("applied");
        }
    }

    @Test
    void aPlanThatIsStaleDeniedOrExpiredIsNotApprovedAndThePageGivesTheNextStep(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary)) {
            Sandbox sandbox = shop.sandbox.write("versionx.policy.toml", Shop.MAJORS_NEED_APPROVAL);
            Plan plan = update(shop);
            review(sandbox.context(), plan);

            pressAfter(sandbox::commit, "#approve");
            assertThat(browser.shows("Cannot approve this plan: it is stale").text("#live"))
                    .doesNotContain("Approved");
            assertThat(browser.reload().shows("no longer applies").text("#state"))
                    .contains("HEAD", "Make a new plan");
            assertThat(buttons()).containsExactly("Reject");

            sandbox.run("git", "reset", "-q", "HEAD~");
            browser.shows("This plan needs your approval");
            pressAfter(
                    () -> sandbox.write("versionx.policy.toml", Shop.MAJORS_NEED_APPROVAL.replace("approve", "deny")),
                    "#approve");
            browser.shows("Cannot approve this plan: it is denied", "versionx waiver add majors");
            assertThat(buttons()).containsExactly("Reject");

            sandbox.write("versionx.policy.toml", Shop.MAJORS_NEED_APPROVAL);
            assertFails(ErrorCode.APPROVAL_REQUIRED, () -> agent(sandbox).apply(plan));
            review(sandbox.context().withClock(Clock.offset(Clock.systemUTC(), HOUR.multipliedBy(2))), plan)
                    .shows("Expired.", "versionx plan renew " + plan.id().abbreviated());
            assertThat(buttons()).containsExactly("Reject");
        }
    }

    @Test
    void approvingAnotherCheckoutsPlanDoesNotTieItToThisOne(@TempDir Path temporary) {
        Sandbox here = new Sandbox(temporary).write("a.txt", "").commit();
        Sandbox there = new Sandbox(here.home()).write("b.txt", "").commit();
        Plan plan = ignore(there.context());

        review(here.context(), plan).shows("made elsewhere");
        assertThat(buttons()).containsExactly("Reject", "Approve");
        assertThat(browser.click("#approve").shows("Approved by").text("#live")).doesNotContain("can apply it now");

        assertThat(Plans.open(here.context()).workspaceOf(plan)).isEmpty();
        Context agentThere = here.context().withCwd(there.root()).withOrigin(new Origin(Origin.Transport.RPC, null));
        Core.open(agentThere).apply(plan);
        assertThat(there.read("versionx.toml")).contains("left");
    }

    @Test
    void aReloadKeepsTheProgressTheFailureResumeAndTheResultAndAllFitsAPhone(@TempDir Path temporary) {
        Estate estate = new Estate(temporary).manifest(".", "app", "").publish(".", "app", "git tag v1.0.0");
        estate.feature(".");
        CompletableFuture<Boolean> uploaded = new CompletableFuture<Boolean>().orTimeout(5, TimeUnit.MINUTES);
        CompletableFuture<Boolean> refused = new CompletableFuture<>();
        try (NpmRegistry registry = new NpmRegistry()) {
            Sandbox sandbox = estate.sandbox().needs("npm");
            registry.configure(sandbox);
            estate.sh(".", "npm config set " + registry.url().substring("http:".length()) + "/:_authToken any-token");
            registry.server().handle("/app", exchange -> {
                exchange.getRequestBody().readAllBytes();
                // The first upload waits, and is then refused.
                int status = !exchange.getRequestMethod().equals("PUT")
                        ? 404
                        : uploaded.complete(true) && refused.join() ? 403 : 201;
                String body = "{\"error\": \"" + "A long refusal. ".repeat(60) + "\"}";
                Loopback.reply(exchange, status, body.getBytes(StandardCharsets.UTF_8));
            });
            estate.core().trust();
            Plan plan = estate.core()
                    .release(ReleaseOptions.planOnly().push().publish().ttl(HOUR));
            review(sandbox.context(), plan).run("await page.setViewportSize({width: 360, height: 640})");
            assertFitsTheWindow();

            browser.click("#apply").shows("Publishing app").reload().shows("Running", "Publishing app");
            assertThat(buttons()).isEmpty();
            uploaded.join();
            refused.complete(true);

            browser.shows("A long refusal").reload().shows("Partly applied");
            assertThat(browser.text("#live"))
                    .contains("Tagged v1.1.0", "Pushed main to origin", "Still to do: the publishing of app 1.1.0")
                    .contains("A long refusal")
                    .doesNotContain("Published", "new plan");
            assertThat(printed)
                    .singleElement()
                    .extracting(OperationReply::text)
                    .asString()
                    .contains("apply_partial");
            assertThat(buttons()).contains("Resume").doesNotContain("Apply", "Reject");
            assertFitsTheWindow();

            browser.click("#apply").shows("Applied. You can close").reload().shows("Applied. You can close");
            assertThat(browser.text("#state"))
                    .contains("Committed " + estate.sh(".", "git rev-parse --short=12 HEAD"), "Published app 1.1.0");
        } finally {
            refused.complete(true);
        }
    }

    @Test
    void anInterruptedSagaIsToldFromARunningOneAndResumed(@TempDir Path temporary) {
        Estate estate = new Estate(temporary).chain();
        String remote = estate.address("mid");
        estate.sh(".", "mkfifo ~/go");
        estate.trap("mid", "push", "read -r go < ~/go; mv " + remote + " " + remote + ".away; exit 128");
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly().ttl(HOUR));
        review(estate.sandbox().context(), plan);

        CompletableFuture<?> elsewhere = CompletableFuture.runAsync(
                () -> assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan)),
                work -> new Thread(work).start());
        browser.shows("may have landed");
        assertThat(browser.text("#stage")).isEqualTo("running");
        estate.sh(".", "echo > ~/go");
        elsewhere.join();

        browser.shows("the saga was interrupted", "v1.1.0 was pushed to main");
        assertThat(buttons()).containsExactly("Resume");
        estate.sh(".", "mv " + remote + ".away " + remote);
        browser.click("#apply").shows("Applied. You can close", "Tagged v1.1.0");
        estate.assertChainReleased();
    }

    @Test
    void aCompensationThatFailedIsFinishedFromThePageAndIsNotCalledApplied(@TempDir Path temporary) {
        Estate estate = new Estate(temporary).chain();
        String hook = estate.address("lib") + "/hooks/pre-receive";
        estate.sandbox().write("../home/keep-tags", "#!/bin/sh\n! grep -q refs/tags/\n");
        estate.trap("mid", "push", "mkdir -p $(dirname " + hook + "); install ~/keep-tags " + hook + "; exit 1");
        Plan plan = estate.fleet().release(ReleaseOptions.planOnly().ttl(HOUR));
        assertFails(ErrorCode.SAGA_FAILED, () -> estate.core().apply(plan));

        review(estate.sandbox().context(), plan).shows("its compensation has not finished", "the tag is still public");
        assertThat(buttons()).containsExactly("Compensate");
        estate.sh(".", "rm " + hook);

        browser.click("#apply").shows("The release failed, and was compensated", "the tag is deleted");
        assertThat(browser.text("#live")).doesNotContain("Applied");
        assertThat(server.decision()).isEmpty();
        estate.assertChainCompensated(1, "revert");
    }

    /** Nothing is cut off or squeezed, in the messages or among the buttons. */
    private void assertFitsTheWindow() {
        assertThat(browser.run("""
                return page.evaluate(() => [document.documentElement, ...document.querySelectorAll('#live *, footer, footer button')]
                  .filter(each => each.checkVisibility() && each.textContent.trim())
                  .filter(each => each.scrollWidth > each.clientWidth + 1
                    || each.getBoundingClientRect().right > innerWidth
                    || each.closest('#live') && each.scrollHeight > each.clientHeight + 1
                    || each.matches('.banner') && each.clientWidth < 300
                    || each.matches('footer') && each.clientHeight > innerHeight / 5)
                  .map(each => each.outerHTML.slice(0, 80)));
                """)).isEmpty();
    }
}
