package dev.versionx.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryListingCacheTest {
    @Test
    void onlyANameThatNoSpellingCanReachIsSurelyAbsent(@TempDir Path directory) throws IOException {
        Files.createFile(directory.resolve("Mise.toml"));
        Files.createSymbolicLink(directory.resolve(".nvmrc"), Path.of(".nvmrc"));
        DirectoryListingCache listings = new DirectoryListingCache();
        assertThat(listings.lacks(directory.resolve("versionx.toml"))).isTrue();
        assertThat(new String[] {"Mise.toml", "mise.toml", ".nvmrc", "..", "unlisted/versionx.toml"})
                .noneMatch(name -> listings.lacks(directory.resolve(name)));
    }
}
