# pagewave with all its tools, for a Mac or Windows. docs/systems.md has the commands.
FROM debian:13
COPY scripts/install-deps /pagewave/scripts/
RUN /pagewave/scripts/install-deps build test rtl
COPY . /pagewave
RUN TARGET=pagewave /pagewave/scripts/build && cp /pagewave/build/pagewave /usr/local/bin/
WORKDIR /pagewave
