package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.ReleaseOptions;
import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.json.Json;
import dev.versionx.testing.Estate;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ReviewPageIT extends BrowserCase {
    private Shop shop;
    private String id;

    @BeforeEach
    void planAMajorUpdate(@TempDir Path temporary) {
        shop = new Shop(temporary);
        shop.sandbox
                .write("versionx.policy.toml", Shop.MAJORS_NEED_APPROVAL)
                .write("../browser", "#!/bin/sh\necho \"$1\" >\"$HOME/link\"\n");
        shop.sandbox
                .env()
                .put("BROWSER", shop.sandbox.root().resolveSibling("browser").toString());
        id = shop.versionx
                .shell("chmod +x ../browser && mkfifo ~/link && versionx update --to latest --plan --ttl 1h")
                .ok()
                .json()
                .path("id")
                .asString();
    }

    @AfterEach
    void stop() {
        if (shop != null) {
            shop.close();
        }
    }

    @Test
    void aPersonReadsApprovesAndAppliesByKeyboardAndTheLinkWorksOnce() {
        try (Running command = shop.versionx.start("plan", "show", id, "--web")) {
            JsonNode seen = browser.open(openedLink(), """
                    await shown('This plan needs your approval');
                    await page.reload();
                    await shown('This plan needs your approval');
                    const seen = {text: await page.innerText('body'), blocked: await page.isDisabled('#apply'), address: page.url()};
                    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
                    seen.light = await background();
                    await page.keyboard.press('t');
                    seen.dark = await background();
                    const second = await page.context().newPage();
                    await second.goto(link);
                    await shown('This link has been used', second);
                    await second.close();
                    await page.keyboard.press('a');
                    await page.keyboard.press('Enter');
                    await shown('Approved.');
                    await page.keyboard.press('p');
                    await page.keyboard.press('Enter');
                    await shown('Applied.');
                    return seen;
                    """);

            assertThat(seen.path("text").asString())
                    .contains("^2.0.0 → ^3.0.0", "major", "+    \"left\": \"^1.3.0\"")
                    .containsPattern("\\d+m \\d+s left");
            assertThat(seen.path("blocked").asBoolean()).isTrue();
            assertThat(seen.path("address").asString()).doesNotContain("link=");
            assertThat(seen.path("dark")).isNotEqualTo(seen.path("light"));
            assertThat(command.await().ok().stdout()).containsIgnoringCase("applied");
        }
        assertThat(shop.manifest()).contains("^3.0.0");
    }

    @Test
    void aDroppedPlanIsShownAsTextAndRejectingItTakesBackItsApproval() {
        String markup = "<img src=x onerror=alert(1)>";
        String other = shop.versionx
                .shell("versionx config set update.ignore '[\"" + markup + "\"]' --plan --ttl 1h | tee ~/other.json")
                .ok()
                .json()
                .path("id")
                .asString();
        try (Running command = shop.versionx.start("plan", "show", other, "--web")) {
            shop.versionx
                    .shell("versionx plan show " + id + " --format markdown >~/comment.md")
                    .ok();
            JsonNode seen = browser.open(
                    openedLink(), """
                    await shown('The policy allows');
                    const seen = {text: await page.innerText('main'), images: await page.locator('img').count()};
                    await drop('HOME/../project/package.json');
                    await shown('The plan is not valid');
                    await drop('HOME/comment.md');
                    await shown('This plan needs your approval');
                    await page.fill('#filter', 'right');
                    seen.filtered = await page.innerText('#changes');
                    await page.click('#approve');
                    await shown('Approved.');
                    await page.click('#reject');
                    await shown('Rejected.');
                    return seen;
                    """.replace("HOME", shop.sandbox.home().toString()));

            assertThat(seen.path("text").asString()).contains(markup);
            assertThat(seen.path("images").asInt()).isZero();
            assertThat(seen.path("filtered").asString()).contains("right").doesNotContain("left");
            assertThat(command.await().status()).isEqualTo(3);
        }
        assertThat(shop.versionx.run("apply", id).stderr()).contains("approval_required");
    }

    @Test
    void aSagaIsShownByMemberAndFollowedUntilItIsTakenBack(@TempDir Path temporary) {
        Estate estate = new Estate(temporary).chain();
        estate.sandbox().env().put("BROWSER", shop.sandbox.env().get("BROWSER"));
        estate.sh(".", "ln -s '" + shop.sandbox.home() + "/link' ~/link");
        estate.trap("mid", "push", "read -r go < ~/link; exit 1");
        Distribution versionx = new Distribution(estate.sandbox());
        String saga = estate.fleet()
                .release(ReleaseOptions.planOnly().ttl(Duration.ofHours(1)))
                .id()
                .hex();
        try (Running command = versionx.start("plan", "show", saga, "--web")) {
            JsonNode seen = browser.open(
                    openedLink(), """
                    await shown('3 members, in the order of their pushes');
                    const seen = {
                      groups: await page.locator('#changes h2').allInnerTexts(),
                      mid: await page.innerText('#group-1'),
                      edges: await page.locator('.cascade path').count(),
                    };
                    await page.click('#apply');
                    await page.locator('#members tr', {hasText: /mid.*pushing/}).waitFor();
                    seen.during = await page.locator('#members td.step').allInnerTexts();
                    (await import('node:fs')).writeFileSync('HOME/link', '\\n');
                    await page.locator('#status.bad').waitFor();
                    seen.after = await page.locator('#members .chip').allInnerTexts();
                    return seen;
                    """.replace("HOME", shop.sandbox.home().toString()));

            assertThat(seen.path("groups").valueStream().map(JsonNode::asString))
                    .containsExactly("lib · Release lib@1.1.0", "mid · Release mid@1.0.1", "app · Release app@1.0.1");
            assertThat(seen.path("mid").asString())
                    .contains("^1.0.0 → ^1.1.0", "v1.0.1", "CHANGELOG.md", "Push")
                    .doesNotContain("app");
            assertThat(seen.path("edges").asInt()).isEqualTo(2);
            assertThat(seen.path("during").valueStream().map(JsonNode::asString))
                    .containsExactly("pushed", "pushing", "committed");
            assertThat(seen.path("after").valueStream().map(JsonNode::asString))
                    .containsExactly("compensated", "reverted", "taken back", "taken back");
            browser.reload().shows("was compensated", "v1.1.0 was pushed; the tag is deleted and a revert is on main");
            assertThat(command.process().isAlive()).isTrue();
            browser.run("await page.close()");
            command.process().toHandle().destroy();
            assertThat(command.await().stderr()).contains("saga_failed", "was compensated");
        }
        estate.sh(".", "rm ~/link");
        estate.assertChainCompensated(1, "revert");
    }

    @Test
    void theApproveCommandSaysWhenItsApprovalDoesNotMakeThePlanApply() {
        shop.sandbox.commit();

        assertThat(shop.versionx.run("plan", "approve", id, "--yes").ok().stdout())
                .contains("is recorded, but", "no longer applies", "Make a new plan")
                .doesNotContain("which expires");
    }

    @Test
    void neitherTheAgentsTokenNorAnotherSiteNorTheLinkItselfCanApprove() throws Exception {
        shop.sandbox.env().put("VERSIONX_HTTP_TOKEN", "agents");
        try (Running command = shop.versionx.start("plan", "show", id, "--web")) {
            URI page = URI.create(openedLink());
            String secret = page.getFragment().substring("link=".length());

            assertThat(post(page, "session", "agents", "").statusCode()).isEqualTo(401);
            assertThat(post(page, "approve", "agents", "").statusCode()).isEqualTo(401);
            assertThat(post(page, "approve", secret, "").statusCode()).isEqualTo(401);
            HttpResponse<String> redeemed = post(page, "session", secret, "");
            assertThat(redeemed.headers().firstValue("Content-Security-Policy").orElseThrow())
                    .contains("default-src 'none'")
                    .doesNotContain("unsafe");
            assertThat(post(
                                    page,
                                    "approve",
                                    Json.parse(redeemed.body())
                                            .at("/result/session")
                                            .asString(),
                                    "http://127.0.0.1:1")
                            .statusCode())
                    .isEqualTo(403);
            assertThat(command.process().isAlive()).isTrue();
        }
        assertThat(shop.versionx.run("apply", id).stderr()).contains("approval_required");
    }

    private HttpResponse<String> post(URI page, String act, String secret, String origin) throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(page.resolve("/api/" + act))
                                .version(HttpClient.Version.HTTP_1_1)
                                .header("Authorization", "Bearer " + secret)
                                .header("Origin", origin.isEmpty() ? "http://" + page.getAuthority() : origin)
                                .POST(HttpRequest.BodyPublishers.ofString(id))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }

    private String openedLink() {
        return shop.versionx.shell("cat ~/link").ok().stdout().strip();
    }
}
