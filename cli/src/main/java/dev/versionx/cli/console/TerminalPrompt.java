package dev.versionx.cli.console;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.io.IOException;

/** Asks the person at the terminal. With no terminal nothing prompts. */
public record TerminalPrompt(Context context, StandardStreams streams, Console console) {
    public boolean canBeAsked() {
        return streams.inIsTerminal() && streams.errIsTerminal();
    }

    /** Anything but yes is no. */
    public boolean agrees(String question) {
        console.eraseProgress();
        console.log().print(UntrustedText.clean(question) + " [y/N] ");
        try (CancellableInput input = new CancellableInput(streams.in(), context.cancellation())) {
            StringBuilder answer = new StringBuilder();
            for (int next = input.read(); next >= 0 && next != '\n'; next = input.read()) {
                answer.append((char) next);
            }
            context.cancellation().check();
            return answer.toString().strip().matches("(?i)y|yes");
        } catch (IOException e) {
            throw VersionxException.io("read the answer", e);
        }
    }
}
