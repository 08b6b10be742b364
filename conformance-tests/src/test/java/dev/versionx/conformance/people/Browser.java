package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.Command;
import dev.versionx.json.Json;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One headless Chromium for a class of tests. A script has Playwright's {@code page}, and what browser.mjs gives it. */
final class Browser implements AutoCloseable {
    private final Process node;
    private final BufferedWriter requests;
    private final BufferedReader answers;

    Browser(Path temporary) throws IOException {
        Sandbox sandbox = new Sandbox(temporary).needs("chromium").needs("node");
        ProcessBuilder builder = new Distribution(sandbox)
                .program(
                        "node",
                        Checkout.top()
                                .resolve("conformance-tests/src/test/resources/people/browser.mjs")
                                .toString())
                .redirectErrorStream(true);
        builder.environment().put("MODULES", Tools.npm("playwright-core@1.64.1").toString());
        builder.environment()
                .put(
                        "CHROMIUM",
                        Command.require(sandbox.context(), "chromium", "Install it.")
                                .program()
                                .toString());
        node = builder.start();
        requests = node.outputWriter(StandardCharsets.UTF_8);
        answers = node.inputReader(StandardCharsets.UTF_8);
    }

    /** Opens a new tab in place of the last, and gives what the script returns. */
    JsonNode open(String link, String script) {
        return ask(Json.object().put("link", link).put("script", script));
    }

    JsonNode run(String script) {
        return ask(Json.object().put("script", script));
    }

    /** Waits until the page has each of these texts. */
    Browser shows(String... texts) {
        for (String text : texts) {
            run("await shown(" + quoted(text) + ")");
        }
        return this;
    }

    Browser click(String selector) {
        run("await page.click(" + quoted(selector) + ")");
        return this;
    }

    Browser reload() {
        run("await page.reload()");
        return this;
    }

    Browser drop(Path file) {
        run("await drop(" + quoted(file.toString()) + ")");
        return this;
    }

    String text(String selector) {
        return run("return page.innerText(" + quoted(selector) + ")").asString();
    }

    List<String> texts(String selector) {
        return run("return page.locator(" + quoted(selector) + ").allInnerTexts()")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
    }

    private static String quoted(String text) {
        return Json.MAPPER.writeValueAsString(text);
    }

    private JsonNode ask(ObjectNode request) {
        try {
            requests.write(request + "\n");
            requests.flush();
            String line = answers.readLine();
            assertThat(line).as("The browser's answer").startsWith("{");
            JsonNode answer = Json.parse(line);
            assertThat(answer.path("faults")).isEmpty();
            return answer.path("value");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The end of its input closes the browser. */
    @Override
    public void close() throws IOException {
        requests.close();
        node.onExit().join();
    }
}
