// An OpenID Connect provider on loopback, for the tests and the signin sample: node oidc.js [PORT]. Anyone may be any user.
// The protocol is that of npm's oidc-provider, which scripts/test installs.
import { createPrivateKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from '../../../artifacts/oidc-provider/node_modules/oidc-provider/lib/index.js';

const server = createServer().listen(process.argv[2] ?? 9102, '127.0.0.1');
await once(server, 'listening');
const issuer = `http://localhost:${server.address().port}`;

// By way of PEM: Node can deadlock if it collects garbage while it exports a key that it has just generated as JWK.
const pem = generateKeyPairSync('rsa', { modulusLength: 2048, privateKeyEncoding: { type: 'pkcs8', format: 'pem' } }).privateKey;

const provider = new Provider(issuer, {
  // A native client's callback may have any port.
  clients: ['ludo', 'other', 'signed'].map(id => ({
    client_id: id, client_secret: 's3cret &+/', application_type: 'native', redirect_uris: ['http://127.0.0.1/oidc/back'],
    grant_types: ['authorization_code', 'refresh_token'],
    userinfo_signed_response_alg: id === 'signed' ? 'RS256' : undefined,
  })),
  claims: { email: ['email', 'email_verified'], profile: ['name'] },
  findAccount: (_, id) => ({ accountId: id, claims: () => ({ sub: id, email: `${id}@example.org`, email_verified: true }) }),
  jwks: { keys: [createPrivateKey(pem).export({ format: 'jwk' })] },
  cookies: { keys: [randomUUID()] },
  pkce: { required: () => true },
  issueRefreshToken: () => true,
  ttl: { IdToken: 60, AccessToken: 3600, RefreshToken: 3600, Grant: 3600, Interaction: 3600, Session: 3600 },
  features: { devInteractions: { enabled: false }, jwtUserinfo: { enabled: true } },
  renderError: (context, error) => { context.body = error; },
});

async function consent(request, response) {
  if (request.method === 'GET') {
    return response.setHeader('Content-Type', 'text/html; charset=utf-8').end(`<!doctype html><title>OpenID Connect</title>
      <h1>A provider of OpenID Connect</h1><form method="post"><label>User <input name="user" value="ann"></label>
      <button name="decision" value="allow">Allow</button> <button name="decision" value="deny">Deny</button></form>`);
  }

  const form = new URLSearchParams(await text(request));
  if (form.get('decision') !== 'allow') return provider.interactionFinished(request, response, { error: 'access_denied' });
  const { params } = await provider.interactionDetails(request, response);
  const grant = new provider.Grant({ accountId: form.get('user'), clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  return provider.interactionFinished(request, response, { login: { accountId: grant.accountId }, consent: { grantId: await grant.save() } });
}

const protocol = provider.callback();
server.on('request', (request, response) => request.url.startsWith('/interaction/')
  ? consent(request, response).catch(error => response.writeHead(400).end(error.message))
  : protocol(request, response));
console.log(`Provider at ${issuer}`);
