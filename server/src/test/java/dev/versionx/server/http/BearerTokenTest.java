package dev.versionx.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BearerTokenTest {
    private Context context;
    private Path file;

    @BeforeEach
    void create(@TempDir Path home) {
        context = Context.of(home, Map.of("HOME", home.toString()), Clock.systemUTC());
        file = context.directories().data().resolve("http-token");
    }

    @Test
    void aGeneratedTokenOutlivesItsServer() throws IOException {
        BearerToken.of(context);
        String kept = Files.readString(file).strip();

        assertThat(BearerToken.of(context).accepts("bearer " + kept)).isTrue();
        assertThat(BearerToken.of(context).accepts("Bearer " + kept.substring(1)))
                .isFalse();
        assertThat(BearerToken.of(context).accepts(kept)).isFalse();
    }

    @Test
    void aTokenThatOthersCanReadIsRefused() throws IOException {
        BearerToken.of(context);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));

        assertThatThrownBy(() -> BearerToken.of(context))
                .isInstanceOf(VersionxException.class)
                .hasMessageContaining(file.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", "two words", "clé"})
    void aVariableThatNoClientCouldSendIsRefused(String token) {
        Map<String, String> env = new HashMap<>(context.env());
        env.put(BearerToken.VARIABLE, token);

        assertThatThrownBy(() -> BearerToken.of(context.withEnv(env)))
                .isInstanceOf(VersionxException.class)
                .hasMessageContaining(BearerToken.VARIABLE);
    }
}
