package dev.versionx.ecosystem.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.Sandbox;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class PythonParsers {
    private PythonParsers() {}

    public static Object netrc(Sandbox sandbox) {
        sandbox.env().put("NETRC", sandbox.root().resolve(".netrc").toString());
        return Netrc.authorization(sandbox.context(), "a.test")
                .map(header -> new String(
                        Base64.getDecoder().decode(header.substring("Basic ".length())), StandardCharsets.UTF_8));
    }

    /** Holds that a raised specifier allows the version that it was raised to, in PEP 440's syntax and in Poetry's. */
    public static void specifier(String text, String version) {
        for (VersionSpecifier.Syntax syntax : VersionSpecifier.Syntax.values()) {
            VersionSpecifier.parse(text, syntax).ifPresent(specifier -> {
                specifier.floor().ifPresent(specifier::allows);
                PythonVersion.parse(version)
                        .ifPresent(target -> specifier
                                .raisedTo(target)
                                .ifPresent(raised -> assertThat(VersionSpecifier.parse(raised, syntax)
                                                .map(again -> again.allows(target)))
                                        .as(raised)
                                        .contains(true)));
            });
        }
        Pep508Requirement.parse(text)
                .ifPresent(requirement -> assertThat(text.substring(requirement.at()))
                        .startsWith(requirement.specifier().text()));
    }
}
