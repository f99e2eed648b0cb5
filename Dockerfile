FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# The prepare script builds, and must wait for the sources.
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY src src
COPY console console
RUN npm run build
# Of the optional packages, @napi-rs/nice lowers the workers' priority. koffi is for Windows' calls.
RUN npm ci --omit=dev --ignore-scripts && rm -rf node_modules/koffi node_modules/@koromix

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json ./
COPY examples/profiles examples/profiles
RUN mkdir data && chown node:node data
USER node
ENV NODE_ENV=production HOST=0.0.0.0 PORT=8080
VOLUME /app/data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli.js"]
CMD ["serve"]
